import type { EditorOptions } from './types'

export function baseOptions(fontSize: number): EditorOptions {
  return {
    fontFamily: '"JetBrains Mono Variable", ui-monospace, monospace',
    fontSize: fontSize + 0.5,
    lineHeight: Math.round(fontSize * 1.65),
    padding: { top: 6, bottom: 6 },
    minimap: { enabled: false },
    stickyScroll: { enabled: false },
    scrollbar: { useShadows: false, verticalScrollbarSize: 10, horizontalScrollbarSize: 10 },
    guides: { indentation: false },
    scrollBeyondLastLine: false,
    overviewRulerLanes: 0,
    overviewRulerBorder: false,
    lineNumbersMinChars: 4,
    lineDecorationsWidth: 12,
    renderLineHighlightOnlyWhenFocus: true,
    folding: false,
    fixedOverflowWidgets: true,
    wordBasedSuggestions: 'off',
    quickSuggestions: { other: true, strings: true, comments: false },
    acceptSuggestionOnEnter: 'smart',
    // The workbench has its own menu and its own drops.
    contextmenu: false,
    dropIntoEditor: { enabled: false },
  }
}
