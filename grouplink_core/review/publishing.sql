-- Each table names records and groups as the output does, so that a reader needs no join to do so.
-- Most records are alone and share nothing, and are in none of these tables.

-- Cleaning puts spaces into a script that has none, which a reader should not see.
CREATE OR REPLACE TEMP MACRO as_read(kind, value) AS
    CASE WHEN strlen(value) = length(value) OR NOT (contains(kind, 'brand') OR kind = 'spelling') THEN value
         ELSE regexp_replace(value, ' ?([\p{Han}\p{Hiragana}\p{Katakana}ー々]) ?', '\1', 'g') END;

-- A row that a fix has parted from its lead speaks for itself.
CREATE OR REPLACE TEMP TABLE repeats AS
SELECT rec, own.record_id, first.record_id AS lead_id
FROM copies JOIN groups own USING (rec) JOIN groups first ON first.rec = lead
WHERE own.group_id IS NOT DISTINCT FROM first.group_id;

COPY (SELECT record_id, lead_id FROM repeats) TO $copies (FORMAT parquet);

COPY (
    SELECT record_id, latitude::FLOAT AS latitude, longitude::FLOAT AS longitude,
           confidence::FLOAT AS confidence, brand_id, parent_id
    FROM groups LEFT JOIN cleaned_places USING (rec)
    WHERE latitude NOT NULL OR confidence NOT NULL OR brand_id NOT NULL
) TO $details (FORMAT parquet);

COPY (SELECT * REPLACE (as_read(kind, value) AS value) FROM tie_reasons) TO $tie_reasons (FORMAT parquet);

COPY (
    WITH placed AS (
        SELECT record_id, group_id, group_size, groups.role, groups.similarity, core, cluster,
               runner_up, runner_up_similarity
        FROM groups LEFT JOIN (FROM clusters LEFT JOIN cores USING (rec)) USING (rec)
        ANTI JOIN repeats USING (rec)
        WHERE group_id IS NOT NULL OR cluster IS NOT NULL OR runner_up IS NOT NULL
    ), shares AS (
        SELECT cluster, group_id, count(*) AS members FROM placed
        WHERE cluster IN (SELECT runner_up FROM clusters) AND group_id IS NOT NULL GROUP BY ALL
    ), successors AS (
        -- A fix can split a cluster. It then stands for the group that took most of it.
        SELECT cluster AS runner_up, arg_max(group_id, (members, group_id)) AS successor
        FROM shares GROUP BY cluster
    )
    SELECT record_id, group_id, group_size, role, similarity, cluster,
           if(role = 'core', core, NULL) AS core,
           nullif(successor, group_id) AS runner_up,
           if(nullif(successor, group_id) IS NULL, NULL, runner_up_similarity) AS runner_up_similarity
    FROM placed LEFT JOIN successors USING (runner_up)
) TO $placements (FORMAT parquet);

COPY (
    WITH said_twice AS (
        -- A local brand adds nothing where all its holders have that brand everywhere.
        SELECT narrow.clique FROM (FROM evidence WHERE kind = 'local brand') narrow
        LEFT JOIN (FROM evidence WHERE kind = 'brand') wide USING (rec, value)
        GROUP BY ALL HAVING count(wide.clique) = count(*) AND min(wide.clique) = max(wide.clique)
    )
    SELECT record_id, group_id, attribute, kind, as_read(kind, value) AS value, verdict, clique, chance,
           -- The word that follows a kept brand in the record's name. It is '' at the name's end.
           CASE WHEN clique NOT NULL AND contains(kind, 'brand')
                THEN split_part(split(' ' || name || ' ', ' ' || value || ' ')[2], ' ', 1) END AS next_word
    FROM evidence ANTI JOIN said_twice USING (clique) JOIN groups USING (rec)
    JOIN (SELECT rec, name FROM cleaned_records) USING (rec)
    -- A name may be weighed twice, as a known brand and as a prefix. It is refused only if both are.
    QUALIFY verdict <> 'unlikely' OR row_number() OVER (
        PARTITION BY rec, attribute, kind, evidence.value ORDER BY verdict = 'unlikely', chance DESC) = 1
) TO $evidence (FORMAT parquet);

COPY (
    SELECT record_id, attribute, kind, value, discarded AS reason, fix
    FROM cleaned_values JOIN groups USING (rec) WHERE discarded IS NOT NULL
) TO $discarded (FORMAT parquet);

COPY (
    SELECT record_id, group_id, link FROM block_links JOIN groups USING (rec) WHERE NOT is_clique
) TO $name_keys (FORMAT parquet);

COPY (
    SELECT DISTINCT record_id, fix FROM fix_effects JOIN groups USING (rec)
) TO $fix_effects (FORMAT parquet);

COPY value_fixes TO $value_fixes (FORMAT parquet);

COPY link_fixes TO $link_fixes (FORMAT parquet);

DROP TABLE repeats;
