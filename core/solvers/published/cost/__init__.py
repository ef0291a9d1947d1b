"""Operating cost with multi-function machines (Hasani, Hosseini and Behroozi 2021)."""
