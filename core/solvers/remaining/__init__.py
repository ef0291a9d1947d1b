"""Planning after progress: the open work becomes a problem of its own, so methods never see progress."""
