"""Where bytes live: paths and URLs, buckets, database servers, and files replaced whole."""
