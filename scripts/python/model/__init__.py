"""A plain, slow decoder of Tiny, written from the specification in docs/format/ alone.

Start at decoder.py. The other modules follow the chapters of the specification, and use its names. docs/model.md has
the map. What only version 2 needs is marked `v2`.
"""
