# From the project's root: docker build -f deploy/Dockerfile -t twinbook:0.2.0 .
FROM node:22-bookworm AS build
WORKDIR /app
COPY . .
# Installing also builds dist/.
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN install -d -o 1000 -g 1000 /data
# The image's `node` user, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 8080
ENTRYPOINT ["node", "dist/services/cli/main.js"]
CMD ["serve", "--data", "/data", "--host", "0.0.0.0", "--port", "8080"]
