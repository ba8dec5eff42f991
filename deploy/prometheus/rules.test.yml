rule_files: [rules.yml]
tests:
  - name: one instance left is enough; none, or no target at all, is not
    interval: 1m
    input_series:
      - { series: 'up{job="twinbook-manager-book", instance="a"}', values: 0x20 }
      - { series: 'up{job="twinbook-manager-book", instance="b"}', values: 1x4 0x15 }
      - { series: 'up{job="twinbook-custodian-book"}', values: 1x4 stale }
      - { series: 'up{job="twinbook-reconciler"}', values: 1x20 }
    alert_rule_test:
      - { alertname: TwinbookServiceDown, eval_time: 4m, exp_alerts: [] }
      - alertname: TwinbookServiceDown
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: critical, job: twinbook-manager-book }
            exp_annotations:
              summary: "No instance of twinbook-manager-book can be scraped. It is down, its database is, or the token for /metrics is refused."
          - exp_labels: { severity: critical, job: twinbook-custodian-book }
            exp_annotations:
              summary: "No instance of twinbook-custodian-book can be scraped. It is down, its database is, or the token for /metrics is refused."
  - name: Kafka pages, and Redis does not
    interval: 1m
    input_series:
      - { series: 'twinbook_dependency_up{dependency="kafka"}', values: 1x4 0x15 }
      - { series: 'twinbook_dependency_up{dependency="redis"}', values: 0x20 }
    alert_rule_test:
      - { alertname: TwinbookDependencyDown, eval_time: 6m, exp_alerts: [] }
      - alertname: TwinbookDependencyDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: { severity: critical, dependency: kafka }
            exp_annotations:
              summary: "kafka does not answer."
  - name: a restart of Redis passes unremarked
    interval: 1m
    input_series:
      - { series: 'twinbook_dependency_up{dependency="redis"}', values: 0x20 }
    alert_rule_test:
      - { alertname: TwinbookRedisDown, eval_time: 5m, exp_alerts: [] }
      - alertname: TwinbookRedisDown
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: "Redis does not answer. Figures are right, but requests are not rate-limited and live updates are slow."
  - name: a consumer that is restarted over and over stays reported
    interval: 1m
    input_series:
      - { series: 'twinbook_consumer_faults{job="twinbook-reconciler"}', values: 0x4 1 0 0 0 }
    alert_rule_test:
      - { alertname: TwinbookConsumerStopped, eval_time: 4m, exp_alerts: [] }
      - alertname: TwinbookConsumerStopped
        eval_time: 8m
        exp_alerts:
          - exp_labels: { severity: critical, job: twinbook-reconciler }
            exp_annotations:
              summary: "A consumer of twinbook-reconciler has stopped. Its /healthz and its log say why."
  - name: a loss that lasts
    interval: 1m
    input_series:
      - { series: 'twinbook_topic_losses{service="manager-book", topic="t"}', values: 0 1 0 0 2x5 }
    alert_rule_test:
      - { alertname: TwinbookMessagesLost, eval_time: 1m, exp_alerts: [] }
      - alertname: TwinbookMessagesLost
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: critical, service: manager-book, topic: t }
            exp_annotations:
              summary: "t lost messages before the manager-book read them. Have them sent again, then run: twinbook accept-loss t"
  - name: a topic that is read again is reported for an hour
    interval: 1m
    input_series:
      - { series: 'twinbook_topic_reread_timestamp_seconds{service="manager-book", topic="t"}', values: 0x4 300x70 }
    alert_rule_test:
      - { alertname: TwinbookTopicReadAgain, eval_time: 4m, exp_alerts: [] }
      - alertname: TwinbookTopicReadAgain
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: critical, service: manager-book, topic: t }
            exp_annotations:
              summary: "t was made anew or cut back, and is read from its start. Have systems upstream send again what the manager-book had not read."
      - { alertname: TwinbookTopicReadAgain, eval_time: 66m, exp_alerts: [] }
  - name: a burst is not lag
    interval: 1m
    input_series:
      - { series: 'twinbook_consumer_lag{service="manager-book", topic="t", partition="0"}', values: 9000x5 0 7x20 }
    alert_rule_test:
      - { alertname: TwinbookConsumerLagging, eval_time: 12m, exp_alerts: [] }
      - alertname: TwinbookConsumerLagging
        eval_time: 18m
        exp_alerts:
          - exp_labels: { severity: warning, service: manager-book, topic: t }
            exp_annotations:
              summary: "The manager-book has been behind on t for 10 minutes."
  - name: a message that waits
    interval: 1m
    input_series:
      - { series: 'twinbook_outbox_age_seconds{service="reconciler"}', values: 0+60x10 }
    alert_rule_test:
      - { alertname: TwinbookOutboxStuck, eval_time: 2m, exp_alerts: [] }
      - alertname: TwinbookOutboxStuck
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: critical, service: reconciler }
            exp_annotations:
              summary: "The reconciler has a message that has not gone out for over 2 minutes."
  - name: the very first refusal counts, and an old one does not
    interval: 1m
    input_series:
      - { series: 'twinbook_refused_total{service="manager-book", code="event-invalid"}', values: _x5 1x40 }
    alert_rule_test:
      - { alertname: TwinbookEventsRefused, eval_time: 30m, exp_alerts: [] }
      - alertname: TwinbookEventsRefused
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning, service: manager-book, code: event-invalid }
            exp_annotations:
              summary: "The manager-book refused events (event-invalid). They are kept in its list of refused events."
  - name: a later refusal counts
    interval: 1m
    input_series:
      - { series: 'twinbook_refused_total{service="manager-book", code="event-invalid"}', values: 1x30 2x10 }
    alert_rule_test:
      - { alertname: TwinbookEventsRefused, eval_time: 29m, exp_alerts: [] }
      - alertname: TwinbookEventsRefused
        eval_time: 33m
        exp_alerts:
          - exp_labels: { severity: warning, service: manager-book, code: event-invalid }
            exp_annotations:
              summary: "The manager-book refused events (event-invalid). They are kept in its list of refused events."
  - name: steps grow slow
    interval: 1m
    input_series:
      - { series: 'twinbook_close_seconds_bucket{service="reconciler", le="10"}', values: 0+10x20 200x30 }
      - { series: 'twinbook_close_seconds_bucket{service="reconciler", le="60"}', values: 0+10x50 }
      - { series: 'twinbook_close_seconds_bucket{service="reconciler", le="+Inf"}', values: 0+10x50 }
    alert_rule_test:
      - { alertname: TwinbookClosingSlow, eval_time: 19m, exp_alerts: [] }
      - alertname: TwinbookClosingSlow
        eval_time: 45m
        exp_alerts:
          - exp_labels: { severity: warning, service: reconciler }
            exp_annotations:
              summary: "More than 1 in 20 of the steps of the reconciler take over 10 seconds."
  - name: a pending day is normal
    interval: 1m
    input_series:
      - { series: 'twinbook_unpublished_days{state="pending"}', values: 3x20 }
      - { series: 'twinbook_unpublished_days{state="held"}', values: 0x9 1x10 }
    alert_rule_test:
      - { alertname: TwinbookNavHeld, eval_time: 9m, exp_alerts: [] }
      - alertname: TwinbookNavHeld
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: "A NAV is held: its deadline has passed, or its valuation is suspended."
  - name: young breaks are normal
    interval: 1m
    input_series:
      - { series: 'twinbook_open_breaks{age_days="0-1"}', values: 5x140 }
      - { series: 'twinbook_open_breaks{age_days="31+"}', values: 0x69 1x70 }
    alert_rule_test:
      - { alertname: TwinbookBreaksAgeing, eval_time: 69m, exp_alerts: [] }
      - alertname: TwinbookBreaksAgeing
        eval_time: 135m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: "Breaks have been open for more than 5 days."
  - name: a channel that stays down
    interval: 1m
    input_series:
      - { series: 'twinbook_undelivered_alerts{status="waiting"}', values: 1x20 }
    alert_rule_test:
      - { alertname: TwinbookAlertsUndelivered, eval_time: 5m, exp_alerts: [] }
      - alertname: TwinbookAlertsUndelivered
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: warning, status: waiting }
            exp_annotations:
              summary: "Notices have not reached their channel (waiting). See /v1/alert-deliveries."
