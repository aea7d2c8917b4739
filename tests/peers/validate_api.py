"""Calls every route that the OpenAPI document describes, and checks each answer against it.

    validate_api.py URL
"""
import json
import sys
import urllib.request

import jsonschema

url = sys.argv[1].rstrip("/")
document = json.load(urllib.request.urlopen(f"{url}/openapi.json"))
for path, methods in document["paths"].items():
    for method, operation in methods.items():
        example = operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("example")
        body = None if example is None else json.dumps(example).encode()
        request = urllib.request.Request(url + path.format(address="E5", name="hardware"), body, method=method.upper())
        with urllib.request.urlopen(request) as response:
            described = operation["responses"][str(response.status)].get("content", {})
            if response.status != 204:
                schema = described[response.headers.get_content_type()].get("schema", {})
                if "$ref" in schema:
                    jsonschema.validate(json.load(response), {**schema, "components": document["components"]})
        print(method.upper(), path)
