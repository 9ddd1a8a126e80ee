"""Russian and Ukrainian: a gettext catalogue for each language and area of the source."""
