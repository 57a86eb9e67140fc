import { useEffect, useEffectEvent } from 'react';
import { ROLES, type Role } from '../../app/runtime/roles.ts';
import { useHasRole } from '../api/status.ts';

interface ShortcutProps {
  readonly letter: string;
  readonly roles?: readonly Role[];
  readonly onPress: () => void;
}

/** While it is rendered, Alt with the letter does `onPress`, unless a dialog is open. */
export function Shortcut({ letter, roles = ROLES, onPress }: ShortcutProps): null {
  const isAllowed = useHasRole(roles);
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    // Ctrl with Alt is AltGr, which types characters on many keyboards.
    if (!event.altKey || event.ctrlKey || event.code !== `Key${letter}`) return;
    if (!isAllowed || document.querySelector('[role=dialog]')) return;
    event.preventDefault();
    onPress();
  });
  useEffect(() => {
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, []);
  return null;
}
