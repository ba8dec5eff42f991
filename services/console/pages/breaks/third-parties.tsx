import type { TrackedBreak } from '../../../../contracts/casework/breaks';
import { at } from '../../api/client';
import { FieldValue, fieldLabel } from '../../parts/fields';
import { sourceLabel } from '../../text/labels';
import { t, term } from '../../text/language';
import { Panel } from '../../ui/layout';
import { Table } from '../../ui/table';

export const ThirdParties = ({ item: { fund, evidence } }: { item: TrackedBreak }) =>
  evidence && (
    <Panel title={t('What third parties say', '第三方凭证')}>
      <Table
        rows={evidence}
        columns={[
          [
            t('Source', '来源'),
            ({ upload, source }) => (
              <a href={at`/v1/funds/${fund}/uploads/${upload}/original`} download>
                {sourceLabel(source)}
              </a>
            ),
          ],
          [
            t('It shows', '所载内容'),
            ({ stated }) =>
              stated.map((each) => (
                <div key={each.field}>
                  {fieldLabel(each.field)} <FieldValue {...each} />
                </div>
              )),
          ],
          [
            t('It supports', '支持'),
            ({ supports }) => (supports === 'neither' ? t('Neither book', '均不支持') : term(supports)),
          ],
        ]}
      />
    </Panel>
  );
