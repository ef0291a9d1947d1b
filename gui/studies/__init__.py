"""The windows of the three studies: Compare, Tune and Trade-off."""
