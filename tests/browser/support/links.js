// The link form, written apart from the product's own code so that each checks the other.

import { deflateRawSync, inflateRawSync } from "node:zlib";

/**
 * @param {object} instance
 * @param {object} [options]
 * @returns {string}
 */
export function fragmentOf(instance, options = {}) {
  return `#v1=${deflateRawSync(JSON.stringify({ instance, options })).toString("base64url")}`;
}

/**
 * @param {string} link
 * @returns {unknown}
 */
export function contentOf(link) {
  const packed = link.split("#v1=")[1];
  return packed && JSON.parse(inflateRawSync(Buffer.from(packed, "base64url")).toString());
}
