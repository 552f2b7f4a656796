from semrel.git.refs import move as move_refs
from semrel.git.refs import tag_objects

__all__ = ["move_refs", "tag_objects"]
