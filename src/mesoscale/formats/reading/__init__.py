"""Reading users' networks, true labels and coordinates. See docs/formats.md."""

from mesoscale.formats.reading.coordinates import read_coordinates
from mesoscale.formats.reading.labels import read_labels
from mesoscale.formats.reading.network import read_network

__all__ = ["read_coordinates", "read_labels", "read_network"]
