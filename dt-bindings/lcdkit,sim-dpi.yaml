# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/lcdkit,sim-dpi.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: lcdkit simulated display controller

maintainers:
  - lcdkit maintainers <maintainers@lcdkit.invalid>

description:
  A DPI output that is wired to the RGB port of a module on a virtual board. It
  stands in for the Raspberry Pi's in tests.

properties:
  compatible:
    const: lcdkit,sim-dpi

  label:
    description: The label of that module, which has lcdkit,rgb-width.

  port:
    $ref: /schemas/graph.yaml#/properties/port
    description: Leads to the node of the panel's driver.

required:
  - compatible
  - label
  - port

additionalProperties: false

examples:
  - |
    dpi {
        compatible = "lcdkit,sim-dpi";
        label = "front";

        port {
            endpoint {
                remote-endpoint = <&panel_in>;
            };
        };
    };
