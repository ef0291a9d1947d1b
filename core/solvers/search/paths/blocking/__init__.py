"""The job shop with no buffers, in which a job stays on its machine until the next one takes it."""
