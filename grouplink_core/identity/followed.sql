-- Each fix's record as this export has it, or else as it was last seen. The id of one that is gone
-- may be a stranger's by now, so the fix gets one that is nobody's.

CREATE OR REPLACE TEMP TABLE followed AS
WITH pairs AS (
    SELECT pair[1]::BIGINT AS number, pair[2] AS record_id FROM unnest($pairs::JSON::VARCHAR[][]) AS given(pair)
)
SELECT fix, line, written, marks.* EXCLUDE (rec), pairs.record_id AS present_id
FROM last_seen JOIN pairs USING (number) JOIN marks ON marks.record_id = pairs.record_id
UNION ALL
SELECT fix, line, written, record_id, name, place, content,
    if(written IN (SELECT record_id FROM marks), written || ' (of an earlier export)', written)
FROM last_seen ANTI JOIN pairs USING (number);
