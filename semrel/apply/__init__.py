"""Carries a Plan out, all or nothing: journal, files, commit, tags, rollback and push."""
