"""A small table as the bytes of a file in any format."""

import gzip
import io
import tempfile
import zipfile
from pathlib import Path

import pandas as pd
import pyreadstat

OPEN_DOCUMENT = "urn:oasis:names:tc:opendocument:xmlns"


def zipped(members, compression=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", compression) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def claims_frame(count, first=0, **more):
    people = [f"p{number}" for number in range(first, first + count)]
    return pd.DataFrame(
        {"person_id": people, "service_date": pd.Timestamp(2003, 1, 2).date(), "diagnosis_1": "250"} | more
    )


def as_file(frame, extension, **options):
    inner, _, outer = extension.rpartition(".")
    if inner:
        content = as_file(frame, inner, **options)
        return gzip.compress(content, mtime=0) if outer == "gz" else zipped({f"data.{inner}": content})
    if extension == "csv":
        return frame.to_csv(index=False).encode(options.get("encoding", "utf-8"))
    if extension == "ods":
        return _open_document(frame)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"data.{extension}")
        if extension in ("parquet", "xlsx"):
            getattr(frame, "to_excel" if extension == "xlsx" else "to_parquet")(path, index=False, **options)
        else:
            getattr(pyreadstat, f"write_{extension.replace('xpt', 'xport')}")(frame, path, **options)
        return path.read_bytes()


def _open_document(frame):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(
        f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in [frame.columns, *frame.values]
    )
    spaces = " ".join(f'xmlns:{name}="{OPEN_DOCUMENT}:{name}:1.0"' for name in ("office", "table", "text"))
    body = f'<office:spreadsheet><table:table table:name="Data">{rows}</table:table></office:spreadsheet>'
    body = f"<office:body>{body}</office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{OPEN_DOCUMENT}:manifest:1.0"/>',
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )
