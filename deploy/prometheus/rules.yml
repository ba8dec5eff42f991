# Scrape each service as a job of its own, named as in scrape.yml.
groups:
  - name: twinbook
    rules:
      - alert: TwinbookServiceDown
        expr: |
          sum by (job) (up{job=~"twinbook-.+"}) == 0
          or absent(up{job="twinbook-manager-book"})
          or absent(up{job="twinbook-custodian-book"})
          or absent(up{job="twinbook-reconciler"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "No instance of {{ $labels.job }} can be scraped. It is down, its database is, or the token for /metrics is refused."
      - alert: TwinbookDependencyDown
        expr: min by (dependency) (twinbook_dependency_up{dependency!="redis"}) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.dependency }} does not answer."
      - alert: TwinbookRedisDown
        expr: min(twinbook_dependency_up{dependency="redis"}) == 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Redis does not answer. Figures are right, but requests are not rate-limited and live updates are slow."
      - alert: TwinbookConsumerStopped
        expr: max by (job) (max_over_time(twinbook_consumer_faults[5m])) > 0
        labels: { severity: critical }
        annotations:
          summary: "A consumer of {{ $labels.job }} has stopped. Its /healthz and its log say why."
      - alert: TwinbookMessagesLost
        # A loss that the services make good among themselves ends within seconds.
        expr: max by (service, topic) (twinbook_topic_losses) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.topic }} lost messages before the {{ $labels.service }} read them. Have them sent again, then run: twinbook accept-loss {{ $labels.topic }}"
      - alert: TwinbookTopicReadAgain
        expr: time() - max by (service, topic) (twinbook_topic_reread_timestamp_seconds > 0) < 3600
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.topic }} was made anew or cut back, and is read from its start. Have systems upstream send again what the {{ $labels.service }} had not read."
      - alert: TwinbookConsumerLagging
        expr: sum by (service, topic) (twinbook_consumer_lag) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "The {{ $labels.service }} has been behind on {{ $labels.topic }} for 10 minutes."
      - alert: TwinbookOutboxStuck
        expr: max by (service) (twinbook_outbox_age_seconds) > 120
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "The {{ $labels.service }} has a message that has not gone out for over 2 minutes."
      - alert: TwinbookEventsRefused
        # A counter first appears at 1, which increase() does not see.
        expr: |
          sum by (service, code) (
            increase(twinbook_refused_total[15m]) > 0
            or (twinbook_refused_total unless twinbook_refused_total offset 15m)
          )
        labels: { severity: warning }
        annotations:
          summary: "The {{ $labels.service }} refused events ({{ $labels.code }}). They are kept in its list of refused events."
      - alert: TwinbookClosingSlow
        expr: histogram_quantile(0.95, sum by (service, le) (rate(twinbook_close_seconds_bucket[10m]))) > 10
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "More than 1 in 20 of the steps of the {{ $labels.service }} take over 10 seconds."
      - alert: TwinbookNavHeld
        expr: max(twinbook_unpublished_days{state="held"}) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "A NAV is held: its deadline has passed, or its valuation is suspended."
      - alert: TwinbookBreaksAgeing
        expr: sum(max by (age_days) (twinbook_open_breaks{age_days=~"6-30|31[+]"})) > 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: "Breaks have been open for more than 5 days."
      - alert: TwinbookAlertsUndelivered
        expr: max by (status) (twinbook_undelivered_alerts) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Notices have not reached their channel ({{ $labels.status }}). See /v1/alert-deliveries."
