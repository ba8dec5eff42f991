apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: twinbook
resources: [manager-book.yml, custodian-book.yml, reconciler.yml, ingress.yml]
patches:
  - path: pod.yml
    target: { kind: Deployment }
images:
  # Set newName to where you have pushed the image.
  - { name: twinbook, newName: twinbook, newTag: 0.2.0 }
configMapGenerator:
  - name: twinbook
    literals:
      - TWINBOOK_KAFKA_BROKERS=kafka:9092
      - TWINBOOK_KAFKA_REPLICATION_FACTOR=3
      - TWINBOOK_PUBLIC_URL=https://twinbook.example.com
