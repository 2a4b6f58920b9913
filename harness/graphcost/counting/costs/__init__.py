"""The cost model: what native code is charged. No rule changes what the code does."""
