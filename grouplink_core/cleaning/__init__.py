"""Cleaning: each name, phone, domain and text in the form that is compared."""

from grouplink_core.cleaning.domains import clean_domains
from grouplink_core.cleaning.stage import CLEANED_VALUES_STAGE, cleaning_text

__all__ = ["CLEANED_VALUES_STAGE", "clean_domains", "cleaning_text"]
