"""Pictures: a scene of plain arrays, drawn by matplotlib or by the explorer's canvas."""
