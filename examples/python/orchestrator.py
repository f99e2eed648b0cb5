"""Claims, renews and releases a host for one stream, through the client that OpenAPI Generator makes."""
import json
import os
import sys
import time
import uuid

import openapi_client
import urllib3

TRIES = 10
TTL = 60

if len(sys.argv) != 3:
    sys.exit("Usage: python3 orchestrator.py URL CLIENT")

configuration = openapi_client.Configuration(host=sys.argv[1])
configuration.access_token = os.environ.get("MODEMATCH_TOKEN")
claims = openapi_client.ClaimsApi(openapi_client.ApiClient(configuration))


def send_again(call, *args, **options):
    """Every call on a claim is safe to repeat, so after no reply or a server's error, send it again."""
    for _ in range(TRIES):
        try:
            return call(*args, **options, _request_timeout=10)
        except openapi_client.ApiException as error:
            if error.status < 500:
                sys.exit(json.loads(error.body)["detail"])
        except urllib3.exceptions.HTTPError:
            pass
        time.sleep(1)
    sys.exit(f"modematch gave no answer in {TRIES} tries.")


def text(screen):
    return f"{screen.width}x{screen.height}@{round(screen.refresh_rate.numerator / screen.refresh_rate.denominator, 3):g}"


stream = str(uuid.uuid4())
claim = send_again(claims.claim_host, stream, openapi_client.ClientMode(), client=sys.argv[2], align=2, ttl=TTL)
print(f"Claimed {claim.profile_id}. Set {claim.output_id} to {text(claim.mode)}, and stream at {text(claim.client)}.")

# While the stream runs, do this every third of the ttl. Stop the stream if it fails, or the host is silent.
renewed = send_again(claims.renew_claim, stream, ttl=TTL)
print(f"Renewed. The host is {renewed.state}.")

send_again(claims.release_claim, stream)
print("Released.")
