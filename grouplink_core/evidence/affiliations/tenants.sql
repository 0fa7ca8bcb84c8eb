-- Among people, a mail provider is told by the model alone, and no trade stands before a name.
CREATE TEMP TABLE tenants (rec BIGINT, domain UBIGINT);
CREATE TEMP TABLE heads (name_id UBIGINT, head UBIGINT);
