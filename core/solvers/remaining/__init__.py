"""Planning after progress. What remains is a problem of its own, so no method need know of progress."""
