"""The page that `predprey mark` serves: what it shows, what it saves, and its server."""
