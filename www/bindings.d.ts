/** Starts the WebAssembly. The script that Trunk generates defines it. */
declare function wasm_bindgen(source: { module_or_path: Uint8Array | undefined }): Promise<unknown>;
