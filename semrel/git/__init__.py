"""The one door to git. Calls are batched: never one per tag, file or commit."""
