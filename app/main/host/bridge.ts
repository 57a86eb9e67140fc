import type { FileHandle } from '../../runtime/files.ts';
import type { ScreenId } from '../../runtime/screens.ts';
import type { Call } from './api.ts';
import type { ServingSetting } from './serving.ts';

export interface FileRequest {
  readonly title: string;
  /** Without dots. Leave it out to offer every file. */
  readonly extensions?: readonly string[];
  readonly multiple?: boolean;
  /** A larger file is refused before any of it is copied. */
  readonly maxBytes?: number;
}

/** What the desktop's menu asks of the page. */
export type MenuCommand = { readonly kind: 'open-files' } | { readonly kind: 'show'; readonly screen: ScreenId };

/**
 * All that the page can ask of its shell: the preload's whole surface in Electron, and a socket in a browser.
 * Each promise gives a `Reply` in JSON text.
 */
export interface Bridge {
  call(call: Call): Promise<string>;
  /** Shows the system's dialog. The result is a list of handles, empty if the person cancels. */
  pickFiles(session: string | undefined, request: FileRequest): Promise<string>;
  /** The result is a handle for a file that was dropped on the page. */
  adoptFile(session: string | undefined, file: File): Promise<string>;
  saveFile(session: string | undefined, file: FileHandle): Promise<string>;
  /** Only on the desktop. The result is a `ServingState`, after the change if one is given. */
  serving?(session: string | undefined, change?: ServingSetting): Promise<string>;
  onChange(listener: (topics: readonly string[]) => void): void;
  onMenu(listener: (command: MenuCommand) => void): void;
}
