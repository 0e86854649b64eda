"""Tests of polyinv on generated input. docs/testing.md describes them."""
