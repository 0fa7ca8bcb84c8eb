"""A made-up world of shops with its truth: as a register, and as a directory's monthly exports."""

from grouplink_pipeline.demo.exports import make_demo
from grouplink_pipeline.demo.register import make_register

__all__ = ["make_demo", "make_register"]
