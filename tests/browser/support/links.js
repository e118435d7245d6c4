// The link form, written apart from the product's own code so that each checks the other.

import { deflateRawSync, inflateRawSync } from "node:zlib";

/**
 * @param {object} instance
 * @param {object} [options]
 * @param {object} [view]
 * @returns {string}
 */
export function fragmentOf(instance, options = {}, view = undefined) {
  return `#v1=${deflateRawSync(JSON.stringify({ instance, options, view })).toString("base64url")}`;
}

/**
 * @param {string} link
 * @returns {unknown}
 */
export function contentOf(link) {
  const packed = link.split("#v1=")[1];
  return packed && JSON.parse(inflateRawSync(Buffer.from(packed, "base64url")).toString());
}
