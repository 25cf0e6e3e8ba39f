packages:
  - packages/*
  - v4/*
  - examples
  - bench
  - scripts

# Any script installs first, so a fresh clone needs one command.
verifyDepsBeforeRun: install
# That install must not mix its lines into the output of an example.
useStderr: true

# The manifests name each other in forms that npm can read, for installs from a git URL. Each name is there twice,
# once for each line of Effect, so these say which folder is meant.
overrides:
  "@parallelizer/bullmq": link:packages/bullmq
  "@parallelizer/core": link:packages/core
  "@parallelizer/node": link:packages/node
  "@parallelizer/testing": link:packages/testing
  "@parallelizer/bullmq@4>@parallelizer/core": link:v4/core
  "@parallelizer/node@4>@parallelizer/core": link:v4/core
  "@parallelizer/testing@4>@parallelizer/core": link:v4/core

# None of these needs its install script.
allowBuilds:
  "@parcel/watcher": false
  esbuild: false
  msgpackr-extract: false

# An optional peer of a part of @effect/platform-node that nothing here loads.
peerDependencyRules:
  allowedVersions:
    "@effect/experimental>ioredis": "6"
