extends: [recommended-strict]
telemetry: "off"
rules:
  # The health routes take no input, so they have no 4xx reply.
  operation-4xx-response: "off"
  # NSwag needs `nullable` beside the reference of an optional enumeration: see src/http/openapi/generators.ts.
  spec-ref-siblings: "off"
