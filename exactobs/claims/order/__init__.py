"""The least order of a decoupled observer of L x. docs/order.md describes the search."""
