"""Calls a server through the generated Python client, and prints what it got as JSON."""
import json
import sys

import openapi_client as client

configuration = client.Configuration(host=sys.argv[1])
configuration.access_token = sys.argv[2]
connection = client.ApiClient(configuration)
registry, matching = client.RegistryApi(connection), client.MatchingApi(connection)

rate = client.Rate(numerator=60000, denominator=1001)
mode = client.StoredMode(width=1920, height=1080, refresh_rate=rate)
output = client.Output(desktop_mode=mode, modes=[mode])
stored = registry.put_profile("python", client.Profile(labels={"from": "python"}, adapters=[client.Adapter(outputs=[output])]))
imported = registry.import_profile("filed", "1\n800, 600, 60\n", dry_run=True)

request = client.ModeRequest(width=1900, height=1000, format=client.Format.R8G8B8A8_UNORM)
match = matching.find_closest_match("python.0", request, explain=True)
fleet = matching.search_fleet(client.ClientMode(width=1920, height=1080, refresh_rate=rate), label=["from=python"])
try:
    matching.find_closest_match("python.0", client.ModeRequest(width=1900))
except client.ApiException as error:
    code = json.loads(error.body)["code"]

patch = client.ProfilePatch(labels={"state": "busy", "from": None})
labelled = registry.patch_profile("python", patch, if_match=fleet.matches[0].etag)
try:
    registry.patch_profile("python", patch, if_match=fleet.matches[0].etag)
except client.ApiException as error:
    second_patch = error.status
named = registry.patch_output("python.0", client.OutputPatch(name="Left", desktop_mode=client.DesktopModePatch(width=1280)))
# A model leaves out a member that is None, so a removal takes a dict.
unnamed = registry.patch_output("python.0", {"name": None})
# This generator would parse the empty body of a 204.
minimal = registry.patch_profile("python", client.ProfilePatch(name="Rack"), prefer="return=minimal", _preload_content=False)

print(json.dumps({
    "outputId": stored.adapters[0].outputs[0].id,
    "source": imported.source,
    "match": [match.mode.width, match.mode.refresh_rate.denominator, match.differs, len(match.steps)],
    "fleet": [fleet.considered, fleet.matches[0].fit.score],
    "modes": client.ModesApi(connection).list_modes("gtx-1070.0").count,
    "d3d9": client.D3D9Api(connection).get_d3d9_mode("D3DFMT_X8R8G8B8", "python", 0, 0).refresh_rate,
    "nextCursor": registry.list_profiles().next_cursor,
    "code": code,
    "conditional": [labelled.labels, second_patch],
    "patched": [named.name, unnamed.name, unnamed.desktop_mode.width, unnamed.desktop_mode.height],
    "minimal": [minimal.status, registry.get_profile("python").labels],
}))
