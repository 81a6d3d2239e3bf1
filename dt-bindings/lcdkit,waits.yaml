# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/lcdkit,waits.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of lcdkit's slow controllers

maintainers:
  - lcdkit maintainers <maintainers@lcdkit.invalid>

description:
  A controller that cannot be asked whether it is busy gets fixed waits.

select: false

properties:
  lcdkit,delay-percent:
    minimum: 10
    maximum: 1000
    default: 100
    description: Scales the waits.

additionalProperties: true
