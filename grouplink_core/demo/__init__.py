"""Made-up listings with their truth, for the demo and for tests."""

from grouplink_core.demo.exports import make_demo

__all__ = ["make_demo"]
