"""Claims, renews and releases a host for one stream, through the client that OpenAPI Generator makes."""
import json
import os
import sys
import time
import uuid

import openapi_client
import urllib3

TRIES = 10
HOSTS_TO_TRY = 3
TTL = 60
# The seconds that a host's agent gets to set the mode.
WAIT = int(os.environ.get("MODEMATCH_WAIT", 15))

if len(sys.argv) != 3:
    sys.exit("Usage: python3 orchestrator.py URL CLIENT")

configuration = openapi_client.Configuration(host=sys.argv[1])
configuration.access_token = os.environ.get("MODEMATCH_TOKEN")
claims = openapi_client.ClaimsApi(openapi_client.ApiClient(configuration))


def send_again(call, *args, **options):
    """Every call on a claim is safe to repeat, so after no reply or a server's error, send it again."""
    for _ in range(TRIES):
        try:
            return call(*args, **options, _request_timeout=WAIT + 10)
        except openapi_client.ApiException as error:
            if error.status < 500:
                sys.exit(json.loads(error.body)["detail"])
        except urllib3.exceptions.HTTPError:
            pass
        time.sleep(1)
    sys.exit(f"modematch gave no answer in {TRIES} tries.")


def text(screen):
    return f"{screen.width}x{screen.height}@{round(screen.refresh_rate.numerator / screen.refresh_rate.denominator, 3):g}"


def claim_working_host(client):
    """An agent that reports an error takes its host out for a minute, so a claim under a new id goes elsewhere."""
    for _ in range(HOSTS_TO_TRY):
        stream = str(uuid.uuid4())
        claim = send_again(claims.claim_host, stream, openapi_client.ClientMode(), client=client, align=2, ttl=TTL, wait=WAIT)
        if not (claim.display and claim.display.error):
            return claim
        print(f"{claim.profile_id} failed: {claim.display.error}")
        send_again(claims.release_claim, claim.id)
    sys.exit(f"{HOSTS_TO_TRY} hosts failed.")


claim = claim_working_host(sys.argv[2])
if claim.display:
    display = f"{claim.output_id} is at {text(claim.display.mode)}, so"
else:  # A host with no agent reports nothing, and its mode is yours to set.
    display = f"Set {claim.output_id} to {text(claim.mode)}, and"
print(f"Claimed {claim.profile_id}. {display} stream at {text(claim.client)}.")

# While the stream runs, do this every third of the ttl. Stop the stream if it fails, or the host is silent.
renewed = send_again(claims.renew_claim, claim.id, ttl=TTL)
print(f"Renewed. The host is {renewed.state}.")

send_again(claims.release_claim, claim.id)
print("Released.")
