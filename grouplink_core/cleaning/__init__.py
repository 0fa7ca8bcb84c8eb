"""Cleaning: each name, phone, domain and text in the form that is compared."""

from grouplink_core.cleaning.brands import clean_brands
from grouplink_core.cleaning.stage import CLEANED_VALUES_STAGE

__all__ = ["CLEANED_VALUES_STAGE", "clean_brands"]
