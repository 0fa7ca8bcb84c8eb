"""Measurements that live outside the product. Each runs as `python -m benchmarks.NAME`."""
