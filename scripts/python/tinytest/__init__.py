"""The golden streams: how they are made (scripts/make-streams) and checked (scripts/regress)."""
