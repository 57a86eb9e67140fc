import type { ReactNode } from 'react';
import { call } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, TextField } from '../kit/fields.tsx';
import { dayAndTime } from '../kit/format.ts';
import { Notice } from '../kit/notice.tsx';

export function BackupSchedule(): ReactNode {
  const { data } = useQuery('records.backups');
  if (!data) return null;
  const { schedule, last, failure } = data;
  return (
    <>
      <div className="row">
        <FormButton
          label="Schedule backups"
          title="Schedule backups"
          submitLabel="Save"
          roles={['administrator']}
          onSubmit={({ text, checked }) =>
            call('records.scheduleBackups', {
              enabled: checked('enabled'),
              folder: text('folder').trim(),
              at: text('at'),
              incremental: checked('incremental'),
            })
          }
        >
          <Checkbox label="Back up every day" name="enabled" defaultChecked={schedule.enabled || !schedule.folder} />
          <TextField
            label="Folder"
            name="folder"
            defaultValue={schedule.folder}
            hint="A whole path on the console's machine, best on another disk. The first backup is made at once."
          />
          <TextField label="Time (Eastern)" name="at" type="time" required defaultValue={schedule.at} />
          <Checkbox
            label="Incremental: copy each sealed day, capture and piece of evidence only once"
            name="incremental"
            defaultChecked={schedule.incremental}
          />
        </FormButton>
        <span className="muted">
          {schedule.enabled ? `Daily at ${schedule.at}.` : 'None is scheduled.'}
          {last && ` Last verified: ${dayAndTime(last.time)}.`}
        </span>
      </div>
      {failure && <Notice tone="danger">The last scheduled backup failed. {failure}</Notice>}
    </>
  );
}
