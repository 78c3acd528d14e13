import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { type Picked, pickedOf } from '../transfers/picked.ts';
import { Button } from '../ui/Button.tsx';

interface FilePickerProps {
  multiple?: boolean;
  directory?: boolean;
  tone?: 'primary';
  onPick: (files: [File, ...File[]]) => void;
  children: string;
}

export function FilePicker({ multiple, directory, tone, onPick, children }: FilePickerProps): VNode {
  const input = useRef<HTMLInputElement>(null);

  function take(element: HTMLInputElement): void {
    const [first, ...rest] = element.files ?? [];
    // Otherwise picking the same file again would not count as a change.
    element.value = '';
    if (first) onPick([first, ...rest]);
  }

  return (
    <>
      <Button icon={directory ? 'folder' : 'upload'} tone={tone} onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        multiple={multiple}
        {...{ webkitdirectory: directory }}
        onChange={(event) => take(event.currentTarget)}
      />
    </>
  );
}

export function UploadButtons({ onPick }: { onPick: (picked: Picked[]) => void }): VNode {
  const take = (files: File[]): void => onPick(files.map(pickedOf));
  return (
    <>
      <FilePicker directory onPick={take}>
        Choose a directory
      </FilePicker>
      <FilePicker multiple tone="primary" onPick={take}>
        Choose files
      </FilePicker>
    </>
  );
}
