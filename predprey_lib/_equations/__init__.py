"""From typed equations to models."""
