# A warning is an error.
extends:
  - recommended-strict
rules:
  # The document is served by each user's own server.
  no-server-example.com: off
  # One default response lists an operation's errors.
  operation-4xx-response: off
  # /v1/watches/{id} only looks like /v1/{product}/point: no product is called watches.
  no-ambiguous-paths: off
  # The repository names no licence.
  info-license: off
  info-license-strict: off
