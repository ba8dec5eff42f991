# What the pods of all three services have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-service
spec:
  template:
    spec:
      automountServiceAccountToken: false
      # Links would add variables that start with TWINBOOK_, from the names of the Services.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: twinbook
          image: twinbook
          ports: [{ name: http, containerPort: 8080 }]
          envFrom:
            - configMapRef: { name: twinbook }
            - secretRef: { name: twinbook }
          # Not /healthz: it fails for what needs a person, and a restart would only take the console away too.
          startupProbe:
            httpGet: { path: /asyncapi.json, port: http }
            periodSeconds: 5
            failureThreshold: 60
          # Patient, as closing a very large day keeps the process from answering for some seconds.
          livenessProbe:
            httpGet: { path: /asyncapi.json, port: http }
            periodSeconds: 20
            timeoutSeconds: 15
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 10
            timeoutSeconds: 8
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 3Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
