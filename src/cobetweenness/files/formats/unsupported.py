"""Formats that are recognized but not read. Each error names the format and how to convert it."""

from __future__ import annotations

import re

from ..._utils.messages import option
from .. import xml
from ..errors import FileError
from ..source import Source

_GEPHI = "open it in Gephi and export GEXF"
_CYTOSCAPE = "open it in Cytoscape and export GraphML"
_SHEET = "save it as .xlsx or .csv"
_GIS = "save its edges as a GeoPackage, or as a CSV with columns for their two ends"
_IGRAPH = "read it with igraph and save it with write_graphml"
_UNPACK = "unpack it, and name the file that holds the edges"

_BINARY = (
    (rb"\xd0\xcf\x11\xe0", "an old or encrypted Excel file", _SHEET),
    (rb"(?s)PARE.*\x00PARE\Z", "an encrypted Parquet file", "save it without encryption"),
    (rb"\x80[\x02-\x05]", "a Python pickle", "load it in Python, and pass the graph itself"),
    (rb"\x93NUMPY", "a NumPy array", "load it with numpy.load, and pass the matrix itself"),
    (rb"MATLAB \d", "a MATLAB file", "load it with scipy.io.loadmat, and pass the matrix itself"),
    (rb"\xe2\x9b\xbe gt", "a graph-tool file", "load it with graph-tool and save it as GraphML"),
    (rb"RD[XA][23]\n|X\n\x00\x00\x00", "R data", "load it in R and save it with write.csv"),
    (rb"SQLite format 3", "an SQLite database", _GIS),
    (rb"\x28\xb5\x2f\xfd", "packed with Zstandard", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7-Zip or RAR archive", _UNPACK),
    (rb"(?s).{257}ustar[\x00 ]", "a tar archive", _UNPACK),
    (rb"%PDF-\d|\x89PNG|\xff\xd8\xff", "a PDF or a picture", "export the network itself"),
)
_ZIP_MEMBERS = (
    (r"xl/workbook\.bin", "a binary Excel workbook", _SHEET),
    (r"content\.xml|Index/Document\.iwa", "an OpenDocument or Numbers file", _SHEET),
    (r"Project_xml|Workspace_\d+_xml", "a Gephi project", _GEPHI),
    (r"CytoscapeSession.*", "a Cytoscape session", _CYTOSCAPE),
    (r".*\.npy", "a NumPy or SciPy archive", "load it in Python, and pass the matrix itself"),
)
_XML_ROOTS = {
    "graph": ("XGMML", _CYTOSCAPE),
    "gxl": ("GXL", "convert it with Graphviz's gxl2gv"),
    "kml": ("KML", _GIS),
    "rdf": ("RDF", "export its triples as a CSV of source and target"),
    "network": ("a MATSim or SNDlib network", _GIS),
    "net": ("a SUMO network", _GIS),
    "workbook": ("an Excel 2003 XML workbook", _SHEET),
    "html": ("a web page", "download the raw file instead"),
}
_TEXT = (
    (r"(?i)\s*\*(node|tie) +(data|properties)", "NetDraw VNA", _GEPHI),
    (r"(?i)\s*nodedef>", "GUESS GDF", _GEPHI),
    (r"\s*\(tlp\b", "Tulip TLP", _GEPHI),
    (r"(#.*\n|\s)*+LEDA\.GRAPH", "LEDA", "read it with NetworkX's read_leda"),
    (r"(?i)(#.*\n|\s)*+\*nodes\b", "Network Workbench NWB", "convert it to GraphML"),
    (r"(c( .*)?\n|\s)*+p +[a-z]+ +\d+ +\d+\s", "DIMACS", "keep the edges, without their letter"),
    (r">>(graph|sparse|digraph)6<<", "graph6", "read it with NetworkX's read_graph6"),
    (r"(?:\d+( .*)?\n)++#\n\d+ \d+", "Trivial Graph Format", "open it in yEd and save GraphML"),
    (r"(.*\n){2}[RCP][SUHZR][AE] +\d+ +\d+", "Harwell-Boeing", "read it with scipy.io.hb_read"),
    (r"version https://git-lfs", "a Git LFS pointer", "fetch the file itself with git lfs pull"),
    (r"\s*@prefix\s", "RDF Turtle", "export its triples as a CSV of source and target"),
)  # fmt: skip
_SUFFIXES = {
    ".g6": ("graph6", "read it with NetworkX's read_graph6"),
    ".s6": ("sparse6", "read it with NetworkX's read_sparse6"),
    ".tgf": ("Trivial Graph Format", "open it in yEd and save GraphML"),
    ".##h": ("a UCINET system file", "export it from UCINET as DL"),
    ".##d": ("a UCINET system file", "export it from UCINET as DL"),
    ".graphdb": ("the ARG graph database's format", _IGRAPH),
}


def refusal(name: str, remedy: str) -> FileError:
    return FileError(f"this is {name}, which is not read; {remedy}")


def refuse_binary(source: Source) -> None:
    if source.data.startswith(b"\x89HDF"):
        remedy = f"an OMX file holds trips, for {option('demand')}; export any other as a CSV"
        raise refusal("an HDF5 or OMX file", remedy)
    for signature, name, remedy in _BINARY:
        if re.match(signature, source.data):
            raise refusal(name, remedy)
    for pattern, name, remedy in _ZIP_MEMBERS:
        if any(re.fullmatch(pattern, member) for member in source.members):
            raise refusal(name, remedy)
    if source.members and "xl/workbook.xml" not in source.members:
        raise refusal(f"a zip archive of {len(source.members)} files", _UNPACK)


def refuse_text(source: Source) -> None:
    start = source.start.lstrip()
    tag = xml.root_tag(start)
    if tag is not None and (tag in _XML_ROOTS or start[:2] in ("<?", "<!")):
        raise refusal(*_XML_ROOTS.get(tag, (f"XML with the root <{tag}>", "convert it to GraphML")))
    if re.match(r"(?i)<\?xml", start):
        raise FileError("line 1: the XML is cut off before its first element")
    for signature, name, remedy in _TEXT:
        if re.match(signature, source.start):
            raise refusal(name, remedy)
    if source.suffix in _SUFFIXES:
        raise refusal(*_SUFFIXES[source.suffix])
