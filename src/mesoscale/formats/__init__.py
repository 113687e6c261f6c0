"""Users' files, and the archives that a run stores."""
