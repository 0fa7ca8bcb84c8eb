// A group's picture: its cores and satellites, the values that they share, and its bridges.
const CORES_DRAWN = 4;
const VALUES_DRAWN = 6;
const MOST_DOTS = 48;
const narrow = matchMedia("(max-width: 760px)");

function partNode(title, size, role) {
  const dots = Array.from({ length: Math.min(size, MOST_DOTS) }, () => h("i", { class: `dot ${role}` }));
  return h("div", { class: `node part ${role === "core" ? "" : "loose"}` },
    h("b", {}, title), h("small", {}, counted(size, NOUNS.member)), h("div", { class: "dots" }, dots, size > MOST_DOTS && "…"));
}

// By part: the cores from 1, with the smaller ones drawn as one, and the satellites at 0.
function partNodes(group) {
  const nodes = new Map();
  const single = group.cores.length > CORES_DRAWN ? CORES_DRAWN - 1 : group.cores.length;
  const rest = group.cores.slice(single);
  const together = partNode(`${number(rest.length)} more cores`, rest.reduce((a, b) => a + b, 0), "core");
  group.cores.forEach((size, i) => {
    nodes.set(i + 1, i < single ? partNode(group.cores.length > 1 ? `Core ${i + 1}` : "Core", size, "core") : together);
  });
  if (group.satellites) nodes.set(0, partNode("Satellites", group.satellites, "satellite"));
  return nodes;
}

function otherNode(group) {
  return h("a", { class: "node other", href: address("group", group.id) }, h("b", {}, text(groupName(group))), h("small", {}, extent(group)));
}

// `group` is as the run found it.
function picture(group) {
  const parts = partNodes(group);
  const values = new Map();
  const bridges = new Map();
  const others = new Map();
  const lines = [];

  const borrowed = (held) => group.bridges.some((bridge) => bridge.kind === held.kind && bridge.value === held.value);
  for (const held of group.values.filter((held, i) => i < VALUES_DRAWN || borrowed(held))) {
    const node = h("div", { class: "node value" }, h("b", {}, text(held.value)),
      h("small", {}, text(isName(held) ? held.kind : held.column), ` · ${counted(held.holders, "member")}`));
    values.set(valueKey(held.kind, held.value), node);
    for (const part of new Set(held.parts.map((key) => parts.get(key)))) lines.push([part, node, ""]);
  }
  const byMember = (bridge) => records.get(bridge.record).home === group;
  for (const bridge of [...group.bridges].sort((a, b) => byMember(b) - byMember(a))) {
    const record = records.get(bridge.record);
    const isOurs = byMember(bridge);
    if (!bridges.has(record)) {
      bridges.set(record, h("a", { class: "node bridge", href: address("record", record.id) }, h("b", {}, text(record.name))));
    }
    const node = bridges.get(record);
    node.append(h("small", {}, text(record.id), isOurs ? ", a member, holds " : ", outside it, holds ", text(bridge.value)));
    if (presentGroup(bridge.other)) others.set(bridge.other, otherNode(presentGroup(bridge.other)));
    if (isOurs) {
      const own = tiesOf(record).map((held) => values.get(valueKey(held.kind, held.value))).filter(Boolean);
      for (const from of own.length ? own : [parts.get(record.part)]) lines.push([from, node, ""]);
    } else {
      lines.push([values.get(valueKey(bridge.kind, bridge.value)), node, "crossing"]);
    }
    lines.push([node, others.get(bridge.other), isOurs ? "crossing" : "foreign"]);
  }

  const lane = (title, nodes) => nodes.size > 0 &&
    h("div", { class: "lane" }, h("h3", {}, title), h("div", { class: "nodes" }, [...new Set(nodes.values())]));
  const drawn = (shown, total) => (shown < total ? ` (${shown} of ${number(total)})` : "");
  const canvas = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  canvas.setAttribute("aria-hidden", "true");
  const frame = h("div", { class: `picture ${bridges.size ? "bridged" : ""}` }, canvas,
    lane("Members", parts),
    lane(`Shared values${drawn(values.size, group.valueCount)}`, values),
    lane(`Bridges${drawn(group.bridges.length, group.bridgeCount)}`, bridges),
    lane("Other groups", others));
  new ResizeObserver(() => drawLines(canvas, lines.filter(([from, to]) => from && to))).observe(frame);
  return [frame, h("p", { class: "legend" },
    h("span", {}, h("i", {}), "holds the value"),
    bridges.size > 0 && h("span", {}, h("i", { class: "crossing" }), "holds another group's value, which did not merge the two"))];
}

// The browser lays out the boxes, side by side or one above another, and the lines follow them.
function drawLines(canvas, lines) {
  const origin = canvas.getBoundingClientRect();
  const edge = (node, leaving) => {
    const box = node.getBoundingClientRect();
    const [across, down] = narrow.matches ? [0.5, leaving] : [leaving, 0.5];
    return [box.left - origin.left + box.width * across, box.top - origin.top + box.height * down];
  };
  canvas.replaceChildren(...lines.map(([from, to, style]) => {
    const [[x1, y1], [x2, y2]] = [edge(from, 1), edge(to, 0)];
    const [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
    const bend = narrow.matches ? `${x1},${y} ${x2},${y}` : `${x},${y1} ${x},${y2}`;
    const path = document.createElementNS(canvas.namespaceURI, "path");
    path.setAttribute("d", `M${x1},${y1} C${bend} ${x2},${y2}`);
    path.setAttribute("class", style);
    return path;
  }));
}
