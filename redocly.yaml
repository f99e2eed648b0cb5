extends: [recommended-strict]
telemetry: "off"
rules:
  # The health routes take no input, so they have no 4xx reply.
  operation-4xx-response: "off"
