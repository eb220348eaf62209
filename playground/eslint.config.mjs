import typescript from "typescript-eslint";

export default typescript.config({ ignores: ["site", "out"] }, typescript.configs.strict);
