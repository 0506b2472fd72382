"""Tables from CSV, TSV and XLSX files, and the trips and flows in them."""
