SELECT {
    'records': (SELECT count(*) FROM groups),
    'grouped': count(*),
    'groups': count(DISTINCT group_id),
    'largest_group': coalesce(max(group_size), 0),
    'cores': count(*) FILTER (role = 'core'),
    'satellites': count(*) FILTER (role = 'satellite'),
    'suspect_values': (SELECT count(*) FROM suspect_values)
}
FROM groups WHERE group_id NOT NULL;
