-- Among people, a mail provider is told by the model alone.
CREATE TEMP TABLE tenants (rec BIGINT, domain UBIGINT);
