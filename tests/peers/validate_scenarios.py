"""Prints each scenario file that a JSON Schema refuses.

    validate_scenarios.py SCHEMA FILE...
"""
import json
import sys
from pathlib import Path

import jsonschema
import yaml

schema = json.loads(Path(sys.argv[1]).read_text("utf-8"))
jsonschema.Draft7Validator.check_schema(schema)
for file in map(Path, sys.argv[2:]):
    if not jsonschema.Draft7Validator(schema).is_valid(yaml.safe_load(file.read_text("utf-8"))):
        print(file.name)
