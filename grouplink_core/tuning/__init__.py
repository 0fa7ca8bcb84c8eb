"""Running the method several ways on one labelled input: to compare, and to learn settings."""

from grouplink_core.tuning.comparison import compare
from grouplink_core.tuning.learning import Learned, learn
from grouplink_core.tuning.model_text import config_text

__all__ = ["Learned", "compare", "config_text", "learn"]
