declare module "*.y" {
  const text: string;
  export default text;
}
declare module "*.l" {
  const text: string;
  export default text;
}
declare module "*.cfg" {
  const text: string;
  export default text;
}
declare module "*.txt" {
  const text: string;
  export default text;
}
