"""Python functions of columns: how they are called, and how the executors run them."""
