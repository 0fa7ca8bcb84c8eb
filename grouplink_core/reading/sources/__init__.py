"""Finding a source's files, bringing them to the local disk, and telling whether they changed."""
