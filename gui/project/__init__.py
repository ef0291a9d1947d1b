"""Projects on disk: opening, saving, exchanging with Excel, and recovery after a crash."""
