"""The one engine that fits every law, to one sample or to a batch of them at once."""
