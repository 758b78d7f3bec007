"""The cache, threads, the Dask cluster, scratch files and memory."""
