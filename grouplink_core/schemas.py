"""The tables that stages hand to each other, declared once.

`rec` is a record's position in the input, from 0. It joins tables and orders the output, and never
decides anything: blocks, cliques, cores and clusters are named by hashes of content.
"""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection


@dataclass(frozen=True)
class Table:
    name: str
    columns: str

    def create(self, db: DuckDBPyConnection) -> None:
        """Replace the table with an empty one."""
        db.execute(f"CREATE OR REPLACE TABLE {self.name} ({self.columns}\n)")


# The input's own columns follow these two, under the names that the layout gives them.
# The reader makes this a view over `input_rows`, so that loading stays parallel.
RECORDS = Table("records", "rec BIGINT, record_id VARCHAR")

LAYOUT = Table("layout", "json VARCHAR")

VALUE_FIXES = Table(
    "value_fixes",
    """
    fix INTEGER,          -- its place among the value fixes; of two `set`s of a cell the later wins
    place VARCHAR,        -- the file and row, for messages
    action VARCHAR,       -- set, drop or ignore
    record_id VARCHAR,
    column_name VARCHAR,  -- a name in the layout; NULL makes an `ignore` hold in every column
    value VARCHAR,
    note VARCHAR
    """,
)

LINK_FIXES = Table(
    "link_fixes",
    """
    fix INTEGER,
    place VARCHAR,
    action VARCHAR,       -- merge, together, gather, apart, split, alone, dissolve, name or confirm
    record_id VARCHAR,
    other_id VARCHAR,
    column_name VARCHAR,
    value VARCHAR,        -- a pattern for that column, or the name that `name` gives
    group_name VARCHAR,   -- the group that a `merge` moves sites into
    note VARCHAR
    """,
)

# The user's lists of known brands. The shipped ones have the same columns.
# One brand may have several entries, by country or by trade.
BRANDS = Table(
    "brands",
    """
    entry INTEGER,
    list INTEGER,         -- of two lists that have one brand, the lower names it
    kind VARCHAR,         -- the list's: index, table or chains
    brand_id VARCHAR,
    spelling VARCHAR,
    parent_id VARCHAR,
    countries VARCHAR[],  -- ISO codes, or "US-TX" for a part and "US-" for some part; none is all
    not_in VARCHAR[],
    cells INTEGER[],      -- the squares of the map that it is limited to
    region VARCHAR,       -- cleaned like a record's location
    sectors BIGINT,       -- as in knowledge/sectors.py; 0 if unknown
    near_sectors BIGINT,
    shops INTEGER         -- how many the index has counted
    """,
)
# `standing` is 1 for the brand's name, 2 for an alias, and 3 for a name that counts only in full.
BRAND_NAMES = Table(
    "brand_names", "entry INTEGER, key UBIGINT, name VARCHAR, standing TINYINT, is_generic BOOLEAN"
)
BRAND_DOMAINS = Table("brand_domains", "entry INTEGER, value VARCHAR, host VARCHAR")
BRAND_TABLES = (BRANDS, BRAND_NAMES, BRAND_DOMAINS)

# The country that the input's phones are from, as an ISO code. No row if that cannot be told.
HOME_COUNTRY = Table("home_country", "region VARCHAR")

# What the input shows of the fronts of its names, such as "04/12" or "SQ *" on a card statement.
# An empty row says that it has such descriptors at all.
NAME_FRONTS = Table(
    "name_fronts",
    """
    front VARCHAR,        -- in lower case; a date's or a receipt's numbers are each "0"
    kind VARCHAR          -- 'serial' and 'processor' are dropped; a 'company' is all that is kept
    """,
)

# One row for each record that no fix drops.
CLEANED_RECORDS = Table(
    "cleaned_records",
    """
    rec BIGINT,
    name VARCHAR,         -- lower-case words with one space between; NULL if there are none
    stem VARCHAR,         -- the name's words before a branch label such as "- King Street"
    common VARCHAR,       -- any further common columns, which must be equal for records to link
    category VARCHAR,     -- these three have `;` between values
    location VARCHAR,
    country VARCHAR,
    traits VARCHAR[],     -- the values of any further multi columns, each as "column:value"
    numbered BOOLEAN,     -- the name had a store number such as "#12"
    incorporated BOOLEAN  -- it had a legal form such as "Ltd"
    """,
)

# Where a record is. One row for each record that says any of this.
CLEANED_PLACES = Table(
    "cleaned_places",
    """
    rec BIGINT,
    branch VARCHAR,       -- these four are lower-case words, like a name
    address VARCHAR,      -- a split street is put together
    city VARCHAR,
    postcode VARCHAR,
    latitude DOUBLE,      -- in degrees; both or neither
    longitude DOUBLE,
    site VARCHAR          -- the publisher's id of the site
    """,
)

# Under the preset `organisations`, the parts of each record's line of affiliation.
AFFILIATION_PARTS = Table(
    "affiliation_parts",
    """
    rec BIGINT,
    position INTEGER,     -- orders the parts of a line
    opens BOOLEAN,        -- it is the first of the line, or the first after a semicolon
    attached BOOLEAN,     -- it runs on from the part before it, with no comma
    part UBIGINT,         -- equal where all the columns below are
    kind VARCHAR,         -- its head, such as university or unit; street, region or country;
                          -- acronym in brackets; none; else name, a company's or a town's
    scope VARCHAR,        -- proper; or regional, national or common if it has no word of its own
    standing TINYINT,     -- how surely its words make it a whole organisation, from 1 down to 9
    shape VARCHAR,        -- a letter for the class of each word that is compared
    words VARCHAR,        -- those words, in English and in full
    initials VARCHAR,     -- their first letters as written
    written VARCHAR,
    country VARCHAR       -- the country that a country or a region stands for
    """,
)

# The rows that list a site again, or under `companies` have a spelling or a company id again.
# A site is spoken for by one of its rows, its `lead`, which is not
# listed here. `evidence` gives the lead the values of all its copies, the later stages see only
# leads, and `groups` puts each copy with its lead.
COPIES = Table("copies", "rec BIGINT, lead BIGINT")

# One row for each value of a dominant column, and for each other value that a fix ignores.
CLEANED_VALUES = Table(
    "cleaned_values",
    """
    rec BIGINT,
    attribute VARCHAR,    -- the column's name in the layout
    kind VARCHAR,         -- phone, domain, address or text; name for an ignored name
    value VARCHAR,        -- the form that is compared, such as a registered domain
    host VARCHAR,         -- for a domain, what stood before it, other than "www"
    discarded VARCHAR,    -- NULL, or why it is no evidence: placeholder, platform or fix
    fix INTEGER           -- the `ignore` that discarded it
    """,
)

# One row for each record and each value of it that another record holds too. The verdicts:
#   owned    one business owns the value, so it links its holders whatever their names
#   named    it links only holders whose names agree
#   shared   a service that unrelated businesses use: no evidence
#   suspect  it belongs to another business than this record's: no evidence here
#   unlikely it was weighed as a tie and not kept
# A brand is an owned value of kind `brand`, or `local brand` if it holds in one location only.
# A near spelling is one of kind `spelling`, as "one name ~ other name", on each of the two records.
EVIDENCE = Table(
    "evidence",
    """
    rec BIGINT,
    attribute VARCHAR,
    kind VARCHAR,
    value VARCHAR,
    verdict VARCHAR,
    clique UBIGINT,       -- equal for the records that this value links; NULL if it links none
    chance FLOAT          -- that the tie is real on this record; NULL where none was weighed
    """,
)

# The chance of each brand and domain in `evidence`, and in words what counted most.
TIE_REASONS = Table(
    "tie_reasons",
    "kind VARCHAR, value VARCHAR, carriers BIGINT, chance FLOAT,"
    " reasons_for VARCHAR[], reasons_against VARCHAR[]",
)

# The known brand of a site, and the parent of a site that has only a domain of several brands.
BRAND_MATCHES = Table(
    "brand_matches", "rec BIGINT, brand_id VARCHAR, spelling VARCHAR, parent_id VARCHAR"
)

# Records with an equal key are compared in clustering, although no value links them.
# `value` is a hash of the dominant value that is part of the key, if one is.
NAME_KEYS = Table("name_keys", "rec BIGINT, key UBIGINT, value UBIGINT")

# The records that share a clique or a name key with another. All others are alone.
BLOCKS = Table(
    "blocks",
    """
    block UBIGINT,
    rec BIGINT,
    tie UBIGINT,          -- a hash of the record's id, to break ties with
    name VARCHAR,
    traits VARCHAR[]      -- the values of all multi columns, each as "column:value"
    """,
)

# Each row is distinct, and every link has two or more records.
BLOCK_LINKS = Table(
    "block_links",
    """
    block UBIGINT,
    rec BIGINT,
    link UBIGINT,         -- a clique of `evidence`, or a key of `name_keys`
    is_clique BOOLEAN,
    value UBIGINT,        -- a hash of the dominant value behind the link; NULL for a bare name key
    vouches BOOLEAN,      -- the value is owned, so it stands in for agreeing names
    chance FLOAT          -- only among companies; there, a record with a company id is in no clique
    """,
)

# The inverted index, without cliques that lie inside another.
V_CLIQUES = Table("v_cliques", "block UBIGINT, clique UBIGINT, rec BIGINT")

# Records in the very same v-cliques are one node.
SIMPLIFIED_INDEX = Table(
    "simplified_index", "block UBIGINT, node UBIGINT, weight BIGINT, cliques UBIGINT[]"
)
NODE_MEMBERS = Table("node_members", "block UBIGINT, node UBIGINT, rec BIGINT")

# `core` is the least `tie` of its records.
CORES = Table("cores", "block UBIGINT, core UBIGINT, rec BIGINT")

# The records of `blocks` that are in no core.
SATELLITES = Table("satellites", "block UBIGINT, rec BIGINT")

# One row for each record of `blocks`.
CLUSTERS = Table(
    "clusters",
    """
    block UBIGINT,
    rec BIGINT,
    cluster UBIGINT,      -- the least `tie` of its records; NULL for a record that is alone
    role VARCHAR,         -- core, satellite or alone
    similarity DOUBLE,    -- of its element to its cluster, to three places; NULL if alone
    runner_up UBIGINT,    -- the most similar other cluster, if any was a candidate
    runner_up_similarity DOUBLE
    """,
)

# One row for each record of the input.
GROUPS = Table(
    "groups",
    """
    rec BIGINT,
    record_id VARCHAR,
    group_id VARCHAR,     -- NULL for a record that is alone, unless it names a company
    group_name VARCHAR,   -- for a record that is alone, its known brand or its own name
    group_size BIGINT,    -- 1 for a record that is alone
    role VARCHAR,
    similarity DOUBLE,
    confidence DOUBLE,    -- from 0 to 1; NULL for a record that is alone
    group_sites BIGINT,   -- 1 for a record that is alone
    brand_id VARCHAR,     -- these two come from a list of known brands
    parent_id VARCHAR
    """,
)

# The columns of `groups` that stand before the input's own in every output.
OUR_COLUMNS = ("record_id", "group_id", "group_name", "group_size", "role", "similarity")

# What `--details` puts after them.
DETAIL_COLUMNS = ("confidence", "site_id", "group_sites", "brand_id", "parent_id", "source")

# Empty until the ids are asked for, and then one row for each record of listings.
SITE_IDS = Table("site_ids", "rec BIGINT, site_id VARCHAR")

# One row for each group, the largest first. It is made when it is asked for.
CHAINS = Table(
    "chains",
    """
    group_id VARCHAR,
    group_name VARCHAR,
    sites BIGINT,         -- NULL for people and companies
    records BIGINT,
    confidence DOUBLE,    -- the mean of its records'
    main_domain VARCHAR,
    main_category VARCHAR,
    towns BIGINT,         -- these two are NULL if the input has no such column
    regions BIGINT,
    main_region VARCHAR,
    spellings VARCHAR[],  -- the most usual first
    match_keys VARCHAR[]  -- by which a later run tells the group's rows
    """,
)

# The chains table of an earlier run, if this one matches its rows against one.
EARLIER_GROUPS = Table(
    "earlier_groups", "number BIGINT, group_id VARCHAR, group_name VARCHAR, match_keys VARCHAR[]"
)

SUSPECT_VALUES = Table(
    "suspect_values",
    """
    record_id VARCHAR,
    "column" VARCHAR,
    value VARCHAR,
    group_id VARCHAR      -- the group that the value belongs to; NULL if its owner is alone
    """,
)

# `group` is NULL for a record known to be alone. A record whose truth is unknown is absent.
TRUTH = Table("truth", 'record_id VARCHAR, "group" VARCHAR')
