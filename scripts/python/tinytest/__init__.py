"""tinytest: tests a decoder of Tiny, or a class that writes one (docs/testing.md)."""
