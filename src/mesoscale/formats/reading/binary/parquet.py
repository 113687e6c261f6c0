"""Parquet tables."""

import io

from mesoscale.core.network import Network
from mesoscale.formats.reading.binary.libraries import damage_reported, library
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.tables.frames import read_frame
from mesoscale.formats.reading.unpacking import check_size

_KIND = "a Parquet file"


def read_parquet(document: Document) -> Network:
    document.refuse_options(_KIND, "part")
    parquet = library(document, "pyarrow.parquet", _KIND)
    with damage_reported(document, _KIND):
        file = parquet.ParquetFile(io.BytesIO(document.data))
        facts = file.metadata
        stated = sum(facts.row_group(i).total_byte_size for i in range(facts.num_row_groups))
        check_size(document, max(stated, 8 * facts.num_rows * facts.num_columns))
        frame = file.read().to_pandas()
    return read_frame(document, frame, f"in {_KIND}")
