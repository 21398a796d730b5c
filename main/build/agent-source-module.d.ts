declare module 'virtual:agent-source' {
  const source: string
  export default source
}
